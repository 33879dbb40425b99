"""Calls the Gen3 SDK for a test: a line of JSON in for each call, and one out."""

import json
import sys

# The SDK prints its progress, which must not come between the answers.
answers, sys.stdout = sys.stdout, sys.stderr

from gen3.auth import Gen3Auth
from gen3.submission import Gen3Submission
from requests import Response


def log_in(options):
    if "client_credentials" in options:
        options["client_credentials"] = tuple(options["client_credentials"])
    return Gen3Submission(Gen3Auth(**options))


submission = None
for line in sys.stdin:
    method, *arguments = json.loads(line)
    try:
        if method == "log_in":
            submission, result = log_in(*arguments), None
        else:
            result = getattr(submission, method)(*arguments)
        if isinstance(result, Response):
            result = {"status": result.status_code, "body": result.text and result.json()}
        answer = {"result": result}
    except Exception as error:
        answer = {"raised": f"{type(error).__name__}: {error}"}
    print(json.dumps(answer), file=answers, flush=True)
