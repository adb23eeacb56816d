"""The version, here and not in package metadata so that a checkout and a stand-alone bundle know it too."""

VERSION = "1.0.0"
