"""The pages. A view parses the request, calls a service or a selector, and presents the answer."""
