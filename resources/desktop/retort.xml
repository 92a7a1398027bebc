<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-retort-project">
    <comment>Retort project</comment>
    <comment xml:lang="it">Progetto Retort</comment>
    <sub-class-of type="text/plain"/>
    <icon name="retort"/>
    <glob pattern="*.retort"/>
  </mime-type>
  <mime-type type="application/x-retort-pack">
    <comment>Retort project in one file</comment>
    <comment xml:lang="it">Progetto Retort in un solo file</comment>
    <sub-class-of type="application/zip"/>
    <icon name="retort"/>
    <glob pattern="*.retortz"/>
  </mime-type>
  <!-- Other programs use this suffix too, and go first. -->
  <mime-type type="text/x-retort-model">
    <comment>Retort model</comment>
    <comment xml:lang="it">Modello Retort</comment>
    <sub-class-of type="text/plain"/>
    <icon name="retort"/>
    <glob pattern="*.model" weight="40"/>
  </mime-type>
  <mime-type type="text/x-xppaut">
    <comment>XPPAUT model</comment>
    <comment xml:lang="it">Modello XPPAUT</comment>
    <sub-class-of type="text/plain"/>
    <icon name="retort"/>
    <glob pattern="*.ode"/>
  </mime-type>
</mime-info>
