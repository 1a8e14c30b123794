"""The only reader of notebooks: for the self-check, the build, the page and the grader alike.

It needs only the standard library, so that it can run in a web page.
"""
