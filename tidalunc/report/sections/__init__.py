"""One module for each section of the run report; `run_report.SECTIONS` sets their order."""
