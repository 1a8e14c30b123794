"""Each chapter's key. A file whose name starts with an underscore is shared by several."""
