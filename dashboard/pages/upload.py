"""Upload: a file's preview, roads and settings, or a variant of a stored instance."""

from dash.development.base_component import Component

from dashboard import shell
from dashboard.upload import view, wiring  # noqa: F401 (importing `wiring` registers callbacks)
from dashboard.upload.form import from_address


@shell.register("/upload", "Add your stops")
def layout(file: str = "", instance: str = "", form: str = "") -> Component:
    if not file and not instance:
        return view.invitation()
    return view.workbench({"file": file} if file else {"instance": instance}, from_address(form))
