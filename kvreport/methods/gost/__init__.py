"""The methods of ГОСТ 16443-70, in kgf/cm², with Kv defined at 1 kgf/cm²."""
