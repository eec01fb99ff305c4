SECRET_KEY = "test"
INSTALLED_APPS = ["allocator"]
