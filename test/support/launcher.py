"""Starts programs for the tests. Node copies its own page tables to start one, which is slow in a process of their size."""
import base64, json, signal, subprocess, sys


def run(words, cwd, env, input):
    done = subprocess.run(words, cwd=cwd, env=env, input=base64.b64decode(input), capture_output=True)
    killed = done.returncode < 0
    return {
        "status": None if killed else done.returncode,
        "signal": signal.Signals(-done.returncode).name if killed else None,
        "stdout": base64.b64encode(done.stdout).decode(),
        "stderr": base64.b64encode(done.stderr).decode(),
    }


with open(sys.argv[1], encoding="utf-8") as requests, open(sys.argv[2], "w") as replies:
    for line in requests:
        try:
            reply = run(**json.loads(line))
        except OSError as error:
            reply = {"error": str(error)}
        print(json.dumps(reply), file=replies, flush=True)
