"""Reading files as people save them: encodings, documents of keys and values, and tables."""
