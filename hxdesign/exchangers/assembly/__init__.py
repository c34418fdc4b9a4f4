"""A case as the kernel's records, and the kernel's records as plain numbers again."""
