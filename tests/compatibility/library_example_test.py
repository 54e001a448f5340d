"""The release's example, compiled with today's library, orders its grid. Usage: library_example_test.py ROADCUT EXAMPLE
"""
import subprocess
import sys

result = subprocess.run([sys.argv[2]], check=True, capture_output=True, text=True)
assert sorted(map(int, result.stdout.split())) == list(range(40 * 40)), result.stdout
assert result.stderr.split()[-1] == "100%", result.stderr
