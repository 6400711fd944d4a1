"""The one piece that runs in the scheduler. It travels as code, so it must not import gairai."""

from contextlib import suppress

from distributed import Scheduler, SchedulerPlugin


class CleanupPlugin(SchedulerPlugin):
    """Removes a client's payloads when it leaves, even if it was killed. Dask would keep them for ever.

    It has the client's id as its name, and the name of each payload starts with that.
    """

    def __init__(self, client: str) -> None:
        self.name = client

    def remove_client(self, scheduler: Scheduler, client: str) -> None:
        if client == self.name:
            scheduler.remove_plugin(self.name)
            for payload in list(scheduler.worker_plugins):
                if payload.startswith(client):
                    scheduler.loop.add_callback(_remove, scheduler, payload)


async def _remove(scheduler: Scheduler, payload: str) -> None:
    with suppress(ValueError, OSError):  # it has just gone, or a worker has
        await scheduler.unregister_worker_plugin(None, payload)
