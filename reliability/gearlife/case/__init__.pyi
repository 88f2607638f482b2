# What the command line and the service import from here. Each name loads on first use.

from .contact import Contact as Contact
from .fleet import DEFAULT_HORIZON_HOURS as DEFAULT_HORIZON_HOURS
from .fleet import Fleet as Fleet
from .fleet import label_named as label_named
from .fleet import plain_text as plain_text
from .keys import with_keys as with_keys
from .load_file import FileOptions as FileOptions
from .load_file import LoadFile as LoadFile
from .model import Case as Case
from .problems import validated as validated
from .schema import Label as Label
from .schema import Section as Section
from .shaft import Shaft as Shaft
