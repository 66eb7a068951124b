# The whole pipeline on the corpus that comes with cagc. It needs no download.
extends: wsj-full.yaml
title: The demo corpus

corpus:
  name: demo
