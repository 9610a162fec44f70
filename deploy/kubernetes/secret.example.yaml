# The shape of the secret that the other files read. Keep the real one out of version control.
apiVersion: v1
kind: Secret
metadata:
  name: cleave
stringData:
  url: postgresql://cleave:PASSWORD@postgres.example.com/cleave?sslmode=require
  # A daemon does not start until this has a line "TOKEN write" or "TOKEN read".
  tokens: ""
