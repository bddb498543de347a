"""A first draft of a Pipe interpreter. It has two faults on purpose: docs/your-own-interpreter.md finds them."""
import sys


def partners_in(code: str) -> dict[int, int]:
    partners: dict[int, int] = {}
    opened: list[int] = []
    for at, command in enumerate(code):
        if command in "([":
            opened.append(at)
        elif command in ")]":
            if not opened or code[opened[-1]] + command not in ("()", "[]"):
                sys.exit(f"`{command}` closes nothing")
            partners[at] = opened.pop()
            partners[partners[at]] = at
    if opened:
        sys.exit("a bracket is not closed")
    return partners


def run(code: str) -> None:
    partners = partners_in(code)
    stacks: list[list[int]] = [[]]
    cache: list[int] = []
    pipe = at = tildes = 0
    while at < len(code) and code[at] != ";":
        command = code[at]
        stack = stacks[max(len(stacks) - 1 - tildes, 0)]
        tildes = tildes + 1 if command == "~" else 0
        if command == "+":
            pipe += 1
        elif command == "-":
            pipe = 0
        elif command == "#":
            stack.append(pipe)
        elif command == "^":
            pipe = stack.pop() if stack else 0
        elif command == ":":
            pipe = len(stack)
        elif command == "=":
            pipe = int(stack[0] == pipe) if stack else 0
        elif command == "<":
            pipe = ord(sys.stdin.read(1) or "\0")
        elif command == ">" and pipe:
            sys.stdout.write(chr(pipe))
        elif command == "(":
            stacks.append(cache)
            cache = []
        elif command == ")":
            stacks.pop()
        elif command == "]":
            at = partners[at]
        elif command == "!" or (command == "?" and not pipe):
            at += 1
            if code[at:at + 1] in ("(", "["):
                at = partners[at]
            elif code[at:at + 1] == ")":
                cache = stacks.pop()
        at += 1


with open(sys.argv[1], encoding="utf-8") as source:
    run("".join(command for command in source.read() if command in "#^-+?!:~<>=;()[]"))
