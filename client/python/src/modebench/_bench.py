"""The client of one bench."""
import contextlib
import getpass
import os
from types import TracebackType
from typing import Optional

from ._campaigns import Campaigns
from ._commanding import Commanding
from ._connection import Connection
from ._durations import Duration, nanoseconds
from ._errors import Error
from ._running import Running
from ._session import Session
from ._waiting import Waiting
from .v1 import bench_service_pb2 as api


class Bench(Running, Waiting, Commanding):
    """Comes from `connect`. One thread at a time commands; any may read.

    Its first command takes the bench's lease, which a thread renews until `close`. If the process dies instead, the
    lease expires and the server safes the bench. If an exception leaves its `with` block, it stops its run.
    """

    def __init__(self, session: Session) -> None:
        self._session = session
        self._closed = False
        self.campaigns = Campaigns(session)

    def take_lease(self, *, force: bool = False) -> None:
        """Needed only after LEASE_LOST, to keep others out early, or with `force`, which stops the holder's run."""
        self._session.lease.take(force)

    def release_lease(self) -> None:
        """Lets others command. The run and the campaigns go on."""
        self._session.lease.release()

    def close(self) -> None:
        """Releases the lease. It raises if that was lost, or if an action has gone wrong and nothing has said so."""
        if self._closed:
            return
        self._closed = True
        try:
            self._session.outcomes.check(at_end=True)
        finally:
            try:
                self._session.lease.release()
            finally:
                self._session.connection.close()

    def __enter__(self) -> "Bench":
        return self

    def __exit__(self, kind: Optional[type[BaseException]], error: Optional[BaseException],
                 traceback: Optional[TracebackType]) -> None:
        if error is None or self._closed:
            self.close()
            return
        if self._session.lease.token:
            self._give_up(error)
        with contextlib.suppress(Error):
            self.close()


def connect(address: str, bench: str = "", *, user: Optional[str] = None, lease: Duration = "30s") -> Bench:
    """Joins the server at HOST:PORT. `bench` is needed if it has several.

    `user` names the caller in the log. `lease` is how long the bench goes on after this process has died.
    """
    lease_ns = nanoseconds(lease)
    connection = Connection(address, _login() if user is None else user)
    try:
        status = connection.call(api.GetStateRequest(bench=bench), api.GetStateResponse).status
    except BaseException:
        connection.close()
        raise
    return Bench(Session(connection, status.bench, lease_ns))


def _login() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        # A container's user often has no name.
        return f"uid {os.getuid()}"
