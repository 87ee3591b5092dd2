"""A list of loops as a table: importing one, and a blank to fill in."""
