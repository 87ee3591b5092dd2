"""Tables from Excel: their cells, their headings, and the values that the cells give."""
