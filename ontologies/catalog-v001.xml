<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!-- Tells Protégé which local file an owl:imports names. -->
<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
    <uri name="https://ontolens.example/ns/upper" uri="upper.ttl"/>
    <uri name="https://ontolens.example/world" uri="world.ttl"/>
</catalog>
