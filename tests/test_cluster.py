"""Batches on a Dask cluster, which each test starts on the loopback address."""

import json
import logging
import threading
from queue import SimpleQueue

import pytest
from distributed import Client, LocalCluster

import hardyfield as hf
from hardyfield.batches import cluster as chunks
from hardyfield.batches import pool
from hardyfield.cli import main

LIMITS = [{"id": n, "op": "limit", "expr": f"({n}*x + 1)/x"} for n in range(60)]
REPLIES = [{"id": n, "value": str(n), "certainty": "proved"} for n in range(60)]
ENDLESS = {"id": "slow", "op": "series", "expr": "tan(sin(x + pi*x^2))^E", "order": 5000}


@pytest.fixture
def cluster():
    options = {
        "host": "127.0.0.1",
        "protocol": "tcp://",
        "dashboard_address": None,
        "worker_dashboard_address": None,
        "silence_logs": logging.CRITICAL,
    }
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as own:
        yield own


@pytest.fixture
def executor(cluster):
    with Client(cluster.scheduler_address, set_as_default=False) as client:
        yield client.get_executor()


def test_small_requests_travel_together(cluster, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(chunks, "_CHUNK_SECONDS", 1000)
    monkeypatch.setattr(pool, "_CHUNK_LIMIT", 1000)
    path = tmp_path / "requests.jsonl"
    path.write_text("\n".join(map(json.dumps, LIMITS)))
    assert main(["batch", str(path), "--scheduler", cluster.scheduler_address]) == 0
    assert 0 < cluster.scheduler.n_tasks < len(LIMITS) / 2
    assert list(map(json.loads, capsys.readouterr().out.splitlines())) == REPLIES


def test_a_reply_does_not_wait_for_a_chunk_to_fill(executor):
    requests = SimpleQueue()
    replies = hf.batch(iter(requests.get, None), executor)
    for request, reply in zip(LIMITS[:6], REPLIES, strict=False):
        requests.put(request)
        assert next(replies) == reply
    requests.put(None)
    assert list(replies) == []


def test_a_request_in_a_chunk_keeps_its_own_timeout(executor, monkeypatch):
    monkeypatch.setattr(pool, "_CHUNK_LIMIT", 0.2)
    requests = [*LIMITS[:30], ENDLESS | {"timeout": 0.5}, *LIMITS[30:40]]
    replies = list(hf.batch(requests, executor))
    assert replies.pop(30)["error"]["message"] == "no answer within the timeout of 0.5 s"
    assert replies == REPLIES[:40]


def lose_the_workers(cluster):
    cluster.sync(cluster.workers[0].close)


@pytest.mark.parametrize("stop", [LocalCluster.close, lose_the_workers])
def test_a_batch_outlives_its_cluster(stop, cluster, executor, monkeypatch):
    monkeypatch.setattr(chunks, "_POLL_SECONDS", 0.2)
    monkeypatch.setattr(chunks, "_PATIENCE_SECONDS", 0.5)
    stopped = threading.Event()

    def requests():
        yield from LIMITS[:30]
        stopped.wait()
        yield from LIMITS[30:]

    replies = hf.batch(requests(), executor)
    first = next(replies)
    stop(cluster)
    stopped.set()
    with pytest.warns(RuntimeWarning, match="run on this machine"):
        assert [first, *replies] == REPLIES
