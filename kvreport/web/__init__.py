"""The document service: an HTTP API and a web page over the public functions of `kvreport`."""
