"""The unified formula and IEC 60534-2-1, with Kv defined at 1 bar."""
