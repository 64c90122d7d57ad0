import time


def sleep(ms: int) -> dict[str, float]:
    began = time.time() * 1000
    time.sleep(ms / 1000)
    return {"began": began}
