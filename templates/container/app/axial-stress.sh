set -eu

# Enough for inputs that are plain numbers. For more, install jq or use a language that reads JSON.
input() { sed -E "s/.*\"$1\":([^,}]*).*/\1/" /workspace/in/data.json; }

echo '{"step": 1, "total": 1, "message": "Calculating"}' >> /workspace/out/progress.jsonl

awk -v force="$(input force)" -v diameter="$(input diameter)" 'BEGIN {
  if (diameter <= 0) {
    print "{\"type\": \"ValueError\", \"error\": \"The diameter must be above zero.\"}" > "/workspace/out/_error.json"
    exit 1
  }
  area = 3.141592653589793 * diameter * diameter / 4
  printf "{\"stress\": %.17g}\n", force / area > "/workspace/out/data.json"
}'
