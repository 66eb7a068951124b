# The whole pipeline on the corpus that comes with cagc. It needs no download.
extends: wsj-full.yaml
title: The demo corpus
tagger: false           # too little text to train one, so prose goes to the packaged tagger

corpus:
  name: demo
