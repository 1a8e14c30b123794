"""What one submission may use. Each field is an option of ``hazen grade``."""

from dataclasses import dataclass

from hazen_utils.checks.exercise import Exercise

MB = 1024**2
# Several kernels share the machine, so a call gets this many times as long as in the self-check.
PATIENCE = 3


@dataclass(frozen=True)
class Limits:
    call_seconds: float | None = None
    cell_seconds: float = 20
    notebook_seconds: float = 300
    memory_mb: float = 2000
    output_mb: float = 20
    file_mb: float = 50
    zip_mb: float = 2000

    def seconds_for(self, exercise: Exercise) -> float:
        return self.call_seconds or PATIENCE * exercise.seconds

    def on_running(self, exercises: list[Exercise]) -> list[float]:
        """Return the limits that can change a mark, always in the same order."""
        general = [self.cell_seconds, self.notebook_seconds, self.memory_mb, self.output_mb]
        return [*general, *map(self.seconds_for, exercises)]
