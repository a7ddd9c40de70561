"""Runs a command on an 80x24 pty. Prints the seconds until $MARKER or the key hints show, then those until each key is drawn."""
import fcntl, json, os, pty, re, select, struct, subprocess, sys, termios, time

keys, command = json.loads(sys.argv[1]), sys.argv[2:]
ours, theirs = pty.openpty()
fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
start = time.perf_counter()
child = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env={**os.environ, "TERM": "xterm-256color"})
os.close(theirs)
seen = b""


def wait_for(words):
    global seen
    while words.encode() not in re.sub(rb"\x1b\[[0-9;]*m", b"", seen):
        if not select.select([ours], [], [], 60)[0]:
            child.kill()
            sys.exit(f"The screen never showed: {words}")
        seen += os.read(ours, 65536)


wait_for("? help")
if "MARKER" in os.environ:
    os.write(ours, b"\r\r\r")
    wait_for(os.environ["MARKER"])
times = [time.perf_counter() - start]
for key in keys:
    while select.select([ours], [], [], 0.02)[0]:
        os.read(ours, 65536)
    start = time.perf_counter()
    os.write(ours, key.encode())
    os.read(ours, 65536)
    times.append(time.perf_counter() - start)
child.kill()
print(json.dumps(times))
