import lxml.html
import pytest


class Page:
    """A page as a patron reads it."""

    def __init__(self, client, url, status=200):
        self.client = client
        self.response = client.get(url, follow_redirects=True)
        assert self.response.status_code == status, url
        self.html = lxml.html.fromstring(self.response.text)

    def texts(self, path):
        return [" ".join(element.text_content().split()) for element in self.html.xpath(path)]

    def follow(self, path):
        return Page(self.client, self.html.xpath(path + "/@href")[0].partition("#")[0])

    @property
    def hits(self):
        return self.texts("//li[@class='hit']//h3")

    @property
    def links(self):
        """Each kind of link by its heading."""
        rows = self.html.xpath("//div[@class='row link-kind']")
        return {
            " ".join(row.find("h3").text_content().split()): [
                " ".join(link.text_content().split()) for link in row.iter("li")
            ]
            for row in rows
        }


@pytest.fixture
def visit():
    return Page
