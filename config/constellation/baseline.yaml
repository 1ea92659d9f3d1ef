# An invented constellation: Kim et al., Table 7.
planes: 40
satellites_per_plane: 40
altitude_km: 1200
inclination_deg: 60
