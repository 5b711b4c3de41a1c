"""The functions that `import gnd2rdf` offers."""
