AllCops:
  NewCops: enable
  SuggestExtensions: false
  TargetRubyVersion: 3.1

Layout/LineLength:
  Max: 110

# A migration is one long method, and a model's name says what it is.
Metrics:
  Exclude: [migrate/*]

Style/Documentation:
  Enabled: false
