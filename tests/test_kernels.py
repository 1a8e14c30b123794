"""Kernels answer wherever they are started, and use no port where they need none."""

import asyncio
import sys
import tempfile
from pathlib import Path

import psutil
import pytest

from hazen_utils.kernels import kernel_running

LAUNCH = "from ipykernel.kernelapp import launch_new_instance; launch_new_instance()"


async def ports_of(kernel):
    await kernel.start_kernel()
    client = kernel.client()
    try:
        client.start_channels()
        await client.wait_for_ready(timeout=60)
        listening = psutil.Process(kernel.provisioner.pid).net_connections("tcp")
        return {each.laddr.port for each in listening}
    finally:
        client.stop_channels()
        await kernel.shutdown_kernel(now=True)


@pytest.mark.parametrize("name", ["short", "long" * 30, "élève"], ids=["short", "long", "accented"])
def test_ports_are_used_only_where_a_file_cannot_be_a_socket(name, warm_kernels):
    with tempfile.TemporaryDirectory() as scratch:  # pytest's own folders have long names
        (folder := Path(scratch, name)).mkdir()
        kernel = kernel_running(LAUNCH, folder)
        ports = asyncio.run(ports_of(kernel))
        assert (kernel.iopub_port in ports) == (name != "short" or sys.platform == "win32")
        assert list(folder.iterdir()) == []
