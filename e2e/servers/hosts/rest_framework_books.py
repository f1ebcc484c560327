"""Serves books.json with Django REST framework, on the port that the argument names."""
import json
import sys

import django
from django.conf import settings

settings.configure(
    ALLOWED_HOSTS=["127.0.0.1"],
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "books.sqlite3"}},
    MIDDLEWARE=[f"{__name__}.allow_any_origin"],
    REST_FRAMEWORK={
        "DEFAULT_AUTHENTICATION_CLASSES": [],
        "DEFAULT_FILTER_BACKENDS": ["rest_framework.filters.OrderingFilter"],
        "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
        "PAGE_SIZE": 25,
        "UNAUTHENTICATED_USER": None,
    },
    ROOT_URLCONF=__name__,
    SECRET_KEY="unused",
)
django.setup()

# These read the settings when they are imported.
from django.core.servers.basehttp import run
from django.core.wsgi import get_wsgi_application
from django.db import connection, models
from django.urls import path
from rest_framework import generics, pagination, serializers


def allow_any_origin(get_response):
    def respond(request):
        response = get_response(request)
        response["Access-Control-Allow-Origin"] = "*"
        return response

    return respond


class Book(models.Model):
    title = models.TextField()
    shelf = models.IntegerField()

    class Meta:
        app_label = "library"


class BookSerializer(serializers.ModelSerializer):
    class Meta:
        model = Book
        fields = ["id", "title", "shelf"]


BOOKS = {"queryset": Book.objects.all(), "serializer_class": BookSerializer}


def paged_by(pagination_class):
    return generics.ListAPIView.as_view(pagination_class=pagination_class, **BOOKS)


urlpatterns = [
    path("by-page/", paged_by(pagination.PageNumberPagination)),
    path("by-offset/", paged_by(pagination.LimitOffsetPagination)),
    path("by-cursor/", paged_by(pagination.CursorPagination)),
    path("books", paged_by(None)),
    path("books/<int:pk>", generics.RetrieveUpdateDestroyAPIView.as_view(**BOOKS)),
]

with connection.schema_editor() as editor:
    editor.create_model(Book)
with open("books.json", encoding="utf8") as seed:
    Book.objects.bulk_create(Book(**book) for book in json.load(seed)["books"])

run("127.0.0.1", int(sys.argv[1]), get_wsgi_application(), threading=True)
