"""From files to verdicts: the work that the command, the Python API and the pytest plugin share."""
