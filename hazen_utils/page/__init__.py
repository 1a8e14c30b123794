"""The Python that runs inside a chapter's web page. Like the judge, it needs only numpy."""
