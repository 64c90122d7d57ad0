set -eu

# The inputs are plain numbers, so their JSON becomes one "name:value" a line.
tr -d '{}" ' < /workspace/in/data.json | tr , '\n' | awk -F : -f lame.awk -f "$1.awk"
