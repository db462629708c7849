import gc
import os
import sys

from django.core.wsgi import get_wsgi_application
from django.db.backends.signals import connection_created

from labsite.serving.threads import close_with_its_thread
from labsite.transfers import reading_whole_requests

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")

# A request gives up the interpreter at every query. By default it then waits 5 ms whenever another is drawing a chart.
sys.setswitchinterval(0.0005)
# A full collection stops every request, for longer the more results are in memory, so it is made rare.
gc.set_threshold(10_000, 10, 100)

connection_created.connect(close_with_its_thread)

application = reading_whole_requests(get_wsgi_application())
