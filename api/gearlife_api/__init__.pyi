# The one list of public names. Type checkers read it, and `lazy_loader` imports each name on first use.

from .cli.result_view import show_result as show_result
from .cli.terminal import stdout as stdout
from .client import Client as Client
from .client import Job as Job
from .client import JobFailedError as JobFailedError
from .client import ServiceError as ServiceError
from .client import ServiceUnavailableError as ServiceUnavailableError
from .server import running_service as running_service
