"""Commands on a terminal that we type at."""
import os
import pty
import signal
import termios

HIDE_CURSOR, SHOW_CURSOR = b"\033[?25l", b"\033[?25h"
ASK_DEVICE = b"\033[0c"


def start(command):
    signal.alarm(300)
    child, terminal = pty.fork()
    if not child:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        os.execvpe("sh", ["sh", "-c", command], dict(os.environ, TERM="xterm-256color"))
    return child, terminal


def read_until(terminal, wanted=None):
    """Returns what is shown up to `wanted`, or to the end. It says what it is when asked."""
    shown = b""
    while wanted is None or wanted not in shown:
        try:
            more = os.read(terminal, 1 << 16)
        except OSError:
            more = b""
        if not more:
            assert wanted is None, shown[-300:]
            break
        if ASK_DEVICE in more:
            os.write(terminal, b"\033[?62c")
        shown += more
    return shown


def is_restored(ending, command):
    child, terminal = start(command)
    shown = read_until(terminal, HIDE_CURSOR)
    if b"\n" not in shown.split(HIDE_CURSOR)[-1]:
        shown += read_until(terminal, b"\n")
    if ending == "ctrl-c":
        os.write(terminal, b"\x03")
    else:
        os.kill(child, signal.SIGTERM)
    shown += read_until(terminal)
    status = os.waitpid(child, 0)[1]
    assert os.WTERMSIG(status) == (signal.SIGINT if ending == "ctrl-c" else signal.SIGTERM), status
    assert shown.rfind(SHOW_CURSOR) > shown.rfind(HIDE_CURSOR), shown[-300:]
    assert termios.tcgetattr(terminal)[3] & termios.ECHO


def hears_answer(command):
    child, terminal = start(command)
    os.write(terminal, b"sixel\n")
    read_until(terminal, b"heard sixel")
    assert os.waitpid(child, 0)[1] == 0
