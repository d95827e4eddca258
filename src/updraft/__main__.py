"""``python -m updraft``."""

from updraft.cli import main

if __name__ == "__main__":
    main()
