# Word classes, as lemmas or words. A pattern tests one as PREP[of].

classes:
  # ---- Verbs that form a group with the next verb
  auxiliary: haber ser
  modal: poder deber soler hacer
  before-gerund: estar seguir ir continuar venir acabar terminar andar llevar empezar comenzar
  before-a: ir volver llegar comenzar empezar venir
  before-de: haber acabar dejar deber
  before-que: tener haber

  # ---- Other verbs
  says: >
    decir afirmar señalar explicar indicar añadir agregar asegurar declarar comentar informar
    manifestar subrayar destacar precisar apuntar recordar advertir concluir sostener opinar
    responder contestar preguntar reconocer insistir aseverar recalcar expresar exclamar puntualizar
  verb-of: >
    acusar informar advertir sacar separar alejar privar recibir calificar tachar convencer liberar
    retirar excluir

  # ---- Conjunctions and prepositions
  contrast: pero sino sino_que mientras_que
  of: de del
  to: a al
  in: en
  with: con
  for: para
  by: por
  adnominal: entre sobre contra sin hacia

  # ---- Adverbs
  degree: >
    más menos muy tan bastante demasiado poco mucho algo casi bien mal recién un_poco un_tanto
    totalmente absolutamente completamente especialmente
  relational: >
    después antes dentro cerca lejos fuera delante detrás encima debajo frente además alrededor
    junto acerca enfrente aparte allá respecto
  focus: incluso sólo solo especialmente sobre_todo principalmente
  approximate: casi al_menos más_de menos_de cerca_de apenas hasta aproximadamente alrededor_de

  # ---- Adjectives with a complement
  adjective-to: >
    próximo cercano superior inferior similar igual parecido anterior posterior ajeno contrario
    favorable relativo equivalente correspondiente perteneciente referente comparable fiel sensible
    distinto diferente atento análogo previo semejante paralelo
  adjective-of: >
    capaz incapaz procedente responsable lleno propio consciente libre partidario digno difícil
    culpable originario temeroso merecedor fácil susceptible típico seguro distinto diferente
    dependiente independiente exento

  # ---- Nouns
  time: >
    día semana mes año hora minuto segundo siglo década noche tarde mañana madrugada vez momento
    tiempo época temporada verano invierno otoño primavera lunes martes miércoles jueves viernes
    sábado domingo enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre
    diciembre ocasión
  # Those that select a preposition.
  noun-to: >
    acceso ayuda apoyo ataque derecho visita respuesta referencia homenaje viaje llegada vuelta
    regreso respeto oposición candidato crítica amenaza alternativa solución atención tendencia
    declaración alusión candidatura venta impuesto salida entrada rechazo miedo amor llamamiento
    adhesión resistencia
  noun-with: >
    acuerdo relación reunión contacto entrevista encuentro negociación diálogo conversación
    colaboración compromiso alianza frontera comparación pacto
  noun-for: >
    esfuerzo capacidad medida permiso requisito motivo plan razón propuesta programa campaña
  noun-by: preocupación protesta interés admiración lucha apuesta preferencia
  # Nouns made from verbs keep their complements.
  action: {tags: NOUN, spelling: ".*(ción|sión|ciones|siones|mientos?|ncias?)$"}
  # Those that a name may follow.
  person: >
    presidente ministro secretario director portavoz jefe líder candidato alcalde entrenador
    vicepresidente gobernador responsable delegado consejero diputado senador dirigente titular
    presidenta ministra directora embajador técnico jugador coordinador representante
  noun-in: >
    sede victoria triunfo derrota atentado situación participación presencia inversión confianza
    experto entrada interés cambio especialista
