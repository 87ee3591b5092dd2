"""What a loop's section says in the full and in the brief form, read from the worksheets of its modes."""
