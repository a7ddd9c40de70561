"""Runs a command on an 80x24 pty. Prints the seconds until $MARKER or the key hints show, then those until each key is drawn."""
import fcntl, json, os, pty, select, struct, subprocess, sys, termios, time

keys, command = json.loads(sys.argv[1]), sys.argv[2:]
ours, theirs = pty.openpty()
fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
start = time.perf_counter()
child = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env={**os.environ, "TERM": "xterm-256color"})
os.close(theirs)
seen = b""
marker = os.environ.get("MARKER")
if marker:
    while b"? help" not in seen:
        seen += os.read(ours, 65536)
    os.write(ours, b"\r\r\r")
while (marker or "? help").encode() not in seen:
    seen += os.read(ours, 65536)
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
