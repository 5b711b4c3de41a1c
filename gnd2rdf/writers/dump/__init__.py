"""A dump: a folder of compressed parts for bulk loaders, with a description."""
