"""peak_memory.py FOLDER COMMAND...: runs the command, and leaves its peak resident bytes in a new file.

A launcher starts one of these for each rank. It imports little, since a child's peak starts at its parent's.
"""

import os
import sys

if __name__ == "__main__":
    folder, *command = sys.argv[1:]
    child = os.posix_spawn(command[0], command, os.environ)
    _, status, usage = os.wait4(child, 0)
    with open(os.path.join(folder, f"{child}.peak"), "w") as file:
        file.write(str(1024 * usage.ru_maxrss))
    sys.exit(os.waitstatus_to_exitcode(status))
