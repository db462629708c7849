import hashlib

from django.core.files.uploadedfile import UploadedFile


def name_and_digest(file: "UploadedFile[bytes]") -> list[str | None]:
    """What tells one sending's file from another's. The file can be read again afterwards."""
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return [file.name, digest.hexdigest()]
