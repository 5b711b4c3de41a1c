"""The process around the application: its port, connections, temporary files and repeated `sync`."""
