"""Reading what users type: files, TOML with line numbers, quantities, and messages for bad input."""
