"""The note as a document. Nothing here knows a particular method."""
