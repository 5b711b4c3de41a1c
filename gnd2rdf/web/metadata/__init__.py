"""What a site says of itself: VoID and DCAT, the sitemap, the vocabulary and the shapes."""
