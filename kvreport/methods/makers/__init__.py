"""The methods of the makers' guides, in kPa, with Kv defined at 1 bar."""
