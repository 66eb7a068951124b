# Pairs that are never neighbours inside a basic constituent of segmentation.yaml. Only a pair
# that could otherwise stand in one is worth listing.

distituents:
  - MODIFIER DET|POSS              # gave the dog | a bone
  - NOUN|PERCENT NUM|QP|CURRENCY   # cut the price | 5 %
  - PROPN QP|CURRENCY              # paid Nora | $ 40
  - N|NUM|QP WORD[time-start]      # left town | last week
  - N[time] PROPN                  # last year | Nora left
  - N PROPN[title]                 # told friends | Dr. Okoro had left
