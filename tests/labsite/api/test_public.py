import hashlib
import re

from accounts.invitations import invite
from accounts.models import User


def test_anyone_with_the_qr_code_learns_the_standing_and_nothing_of_the_customer(api, as_qa, draft, issue, run_jobs):
    certificate = issue(draft)
    run_jobs()
    pdf = as_qa("get", f"certificates/{certificate['id']}/pdf/")
    as_qa("post", f"certificates/{certificate['id']}/withdraw/", {"reason": "Private grounds"})
    answer = api().get(f"/api/v1/verify/{certificate['verify_url'].split('/')[-2]}/")
    assert [answer.json()[name] for name in ("status", "pdf_sha256")] == ["withdrawn", hashlib.sha256(pdf).hexdigest()]
    assert not re.search("First Customer|Private grounds", answer.text)
    assert api().get(f"/api/v1/verify/{'a' * 24}/").status_code == 404


def test_an_invitations_link_sets_a_password_once(api, admin, customer, password):
    user, message = invite(actor=admin, customer=customer, name="Contact", email="contact@example.org")
    body = {"user": user.pk, "token": re.search(r"/password/\d+/([\w-]+)/", message.body)[1], "password": password}
    assert [api().post("/api/v1/password-reset/choose/", body).status_code for _ in range(2)] == [204, 409]
    assert User.objects.get(pk=user.pk).check_password(password)
