"""Files into and out of the Share page."""

from pathlib import Path


def upload(app, content):
    file = {"name": "plan.hrscore", "mimeType": "application/octet-stream", "buffer": content}
    with app.page.expect_response(lambda response: "upload_file" in response.url):
        app.main.locator('input[type="file"]').set_input_files(file)
    app.settled()


def download(app, button):
    with app.page.expect_download() as started:
        app.click(button)
    return Path(started.value.path()).read_bytes()
