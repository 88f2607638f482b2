"""The formats of loggers and analysis programs, each as a `Table`."""
