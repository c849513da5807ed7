"""`python -m tidalunc`."""

from tidalunc.cli import main

if __name__ == "__main__":
    main()
