"""The error that commands raise for a mistake of the person running them."""


class UserError(Exception):
    """Its message is one line that names the cause. It is shown without a traceback."""
