"""How the grader and its kernel talk. Requests are pickled; what comes back is only ever JSON."""

SETUP = "#hazen-setup "
CALL = "#hazen-call "
ASK = "#hazen-ask "
REPORT = "hazen"

# Start-up is most of the cost of grading. It needs no garbage collection.
START = "import gc; gc.disable(); from hazen_utils.grading.running.kernel import main; main()"
