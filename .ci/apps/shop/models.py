import uuid

from django.db import models


class Timestamped(models.Model):
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        abstract = True


class Author(models.Model):
    name = models.CharField(max_length=80)
    deleted_at = models.DateTimeField(null=True, blank=True)


class Tag(models.Model):
    name = models.CharField(max_length=80)


class Article(Timestamped):
    title = models.CharField(max_length=200)
    summary = models.TextField(blank=True)
    author = models.ForeignKey(Author, models.PROTECT)
    happens_at = models.DateTimeField()
    due_on = models.DateField(null=True, blank=True)
    price = models.DecimalField(max_digits=8, decimal_places=2)
    featured = models.BooleanField(default=False)
    details = models.JSONField(default=dict, blank=True)
    tags = models.ManyToManyField(Tag, blank=True)


class Ticket(Timestamped):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    title = models.CharField(max_length=200)
    article = models.ForeignKey(Article, models.CASCADE)
    happens_at = models.DateTimeField()


class Reply(Timestamped):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    title = models.CharField(max_length=200)
    ticket = models.ForeignKey(Ticket, models.CASCADE)
    happens_at = models.DateTimeField()
