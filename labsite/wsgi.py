import os
import sys

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")

# A request gives up the interpreter at every query. By default it then waits 5 ms whenever another is drawing a chart.
sys.setswitchinterval(0.0005)

application = get_wsgi_application()
