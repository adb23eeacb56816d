"""Files in and out: the workbook format, its reader and writers, and the benchmark formats."""
