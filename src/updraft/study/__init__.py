"""The workflows that join the other rooms."""
