"""Opens, unpacks and decodes the input, and cuts it into batches."""
