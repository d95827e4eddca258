"""Fast models: closed forms, the 1-D model, surrogates and yearly yield."""
