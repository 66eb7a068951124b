# Pairs that are never neighbours inside a basic constituent of segmentation.yaml. Only a pair
# that could otherwise stand in one is worth listing.

distituents:
  - NN DET|PDT                     # gave the dog | a bone
  - NNS DET|PDT                    # told the parents | the child
  - NAME|TMP DET|PDT
  - CD|QP DET|PDT
  - ADJ|ADJP DET
  - NNS NAME                       # told reporters | Smith had left
  - COMMON NAME[title]
  - NNS|NN[time] ADJ               # makes cars | popular abroad
  - COMMON CD|QP|CURRENCY          # cut the price | 5 %
  - NAME QP|CURRENCY
  - NOUN|CD|QP TMP                 # left town | yesterday
  - TMP NOMINAL
  - NOUN|CD|QP JJ["last next"]     # left town | last week
  - NN[time] NAME                  # last year | Smith resigned
  - COMMON WORD[month]
  - CD[year] CURRENCY|QP|CD
  - QP CURRENCY|QP
  - DT[~"all both half"] DET        # make those | our own
  - NN[somebody] NOMINAL           # something | odd
  - NOUN NN[somebody]|ADD          # good morning | everyone
  - ADD NOMINAL
