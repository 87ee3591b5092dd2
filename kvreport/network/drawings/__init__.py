"""The plant's scheme and charts, as data. They are made only for a note or the page, never for `calc`."""
