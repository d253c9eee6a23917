(** A rule that keeps the rows' moments in every small cube serves the whole class. *)

From Coq Require Import Reals List Lia Lra.
From PPIGD Require Import Statements RateStatements Sums Partials Moments Caratheodory Counting Cubes.
Open Scope R_scope.

(** * Sums by class *)

Definition indicator (a b : nat) : R := if Nat.eqb a b then 1 else 0.

Lemma sum_indicator C a f : (a < C)%nat -> sum C (fun c => indicator a c * f c) = f a.
Proof.
  intros Ha. unfold indicator. rewrite (sum_single _ _ a), Nat.eqb_refl; [ring | easy |].
  intros c _ Hc. destruct (Nat.eqb_spec a c); [congruence | ring].
Qed.

Lemma sum_by_class C n (class : nat -> nat) (f : nat -> nat -> R) : (forall i, (i < n)%nat -> (class i < C)%nat) ->
  sum C (fun c => sum n (fun i => indicator (class i) c * f i c)) = sum n (fun i => f i (class i)).
Proof. intros H. rewrite sum_swap. apply sum_ext. auto using sum_indicator. Qed.

(** * Signed weights that annul the moments of each cube *)

Section Cubewise.
  Variables (d l k n : nat) (Lh : R) (g : index -> point -> R) (rows : nat -> point) (w : nat -> R).
  Hypotheses (Hk : (1 <= k)%nat) (Hg : holder d origin 1 l Lh g) (Hrows : rows_in_cube d n rows).

  Let class i := cube_of k d (rows i).
  Let remainder := Lh / INR (fact l) * (INR d / (2 * INR k)) ^ l.

  Hypothesis moments_vanish : forall c s, (c < k ^ d)%nat -> (order d s < l)%nat ->
    sum n (fun i => w i * (indicator (class i) c * monomial d s (rows i))) = 0.

  (** [moment_bound] around the cube's centre, with the weights outside the cube put to 0. *)
  Lemma one_cube_bound c : (c < k ^ d)%nat ->
    Rabs (sum n (fun i => indicator (class i) c * (w i * g none (rows i)))) <=
      remainder * sum n (fun i => indicator (class i) c * Rabs (w i)).
  Proof.
    intros Hc. set (x := fun i => if lt_dec i n then rows i else origin).
    assert (Hx : forall i, (i < n)%nat -> x i = rows i) by (intros i; unfold x; now destruct (lt_dec i n)).
    rewrite (sum_ext _ _ (fun i => indicator (class i) c * w i * g none (x i))) by (intros; rewrite Hx; [ring | easy]).
    eapply Rle_trans; [apply (moment_bound_holds d origin 1 l Lh g (centre_of k d c));
      auto using centre_in_cube, Rlt_0_1 |].
    - intros i Hi. rewrite Hx by easy. now apply Hrows.
    - intros i j Hj. rewrite centre_beyond by easy. unfold x. destruct (lt_dec i n); [now apply Hrows | easy].
    - intros s Hs. rewrite <- (moments_vanish c s Hc Hs). apply sum_ext. intros i ->%Hx. unfold monomial. ring.
    - unfold remainder. rewrite Rmult_assoc.
      apply Rmult_le_compat_l; [apply Rle_mult_inv_pos; [apply Hg | apply INR_fact_lt_0] |].
      rewrite <- sum_scale. apply sum_le. intros i Hi. rewrite Hx by easy. unfold indicator.
      destruct (Nat.eqb_spec (class i) c) as [<- | _]; [| rewrite !Rmult_0_l, Rabs_R0; lra].
      rewrite !Rmult_1_l, Rmult_comm. apply Rmult_le_compat_r; [apply Rabs_pos | apply pow_incr].
      split; [apply sum_nonneg; intros; apply Rabs_pos | now apply cube_of_spec, Hrows].
  Qed.

  Lemma cubewise_bound : Rabs (sum n (fun i => w i * g none (rows i))) <= remainder * sum n (fun i => Rabs (w i)).
  Proof.
    assert (Hclass : forall i, (i < n)%nat -> (class i < k ^ d)%nat) by (intros; now apply cube_of_spec, Hrows).
    rewrite <- (sum_by_class (k ^ d) n class (fun i _ => w i * g none (rows i))) by easy.
    rewrite <- (sum_by_class (k ^ d) n class (fun i _ => Rabs (w i))), <- sum_scale by easy.
    eapply Rle_trans; [apply sum_abs | apply sum_le, one_cube_bound].
  Qed.
End Cubewise.

(** * A rule less the mean, as signed weights on the rows *)

Lemma rule_as_signed_weights n K pick w : (1 <= n)%nat -> is_rule n K pick w ->
  exists signed, sum n (fun i => Rabs (signed i)) <= 2 /\
    forall f, sum n (fun i => signed i * f i) = sum K (fun k => w k * f (pick k)) - mean n f.
Proof.
  intros Hn%lt_0_INR [Hrule Htotal]. set (share := fun i => sum K (fun k => indicator (pick k) i * w k)).
  exists (fun i => share i - / INR n). split.
  - apply Rle_trans with (sum n (fun i => share i + / INR n)).
    + apply sum_le. intros i _. pose proof (Rinv_0_lt_compat _ Hn). assert (0 <= share i); [| split_Rabs; lra].
      apply sum_nonneg. intros k Hk%Hrule. unfold indicator. destruct (Nat.eqb _ _); lra.
    + unfold share. rewrite sum_plus, sum_const, Rinv_r, (sum_by_class n K pick (fun k _ => w k))
        by (lra || apply Hrule).
      change (sum K _) with (sum K w). lra.
  - intros f. rewrite <- (sum_by_class n K pick (fun k i => w k * f i)) by apply Hrule.
    unfold mean, Rdiv. rewrite <- sum_scale_right, <- sum_minus. apply sum_ext. intros i _.
    rewrite Rmult_minus_distr_r. unfold share. rewrite <- sum_scale_right. f_equal; [apply sum_ext; intros |]; ring.
Qed.

(** * The rule *)

(** A feature for each monomial in each cube. The constants of all the cubes add up to 1, so the weights do. *)
Lemma cubewise_rule d l k n rows monomials : (1 <= l)%nat -> (1 <= k)%nat -> (1 <= n)%nat -> rows_in_cube d n rows ->
  lists_monomials d l monomials ->
  exists K pick w, is_rule n K pick w /\ (K <= length monomials * k ^ d)%nat /\
    forall c s, (c < k ^ d)%nat -> (order d s < l)%nat ->
      let f := fun i => indicator (cube_of k d (rows i)) c * monomial d s (rows i) in
      sum K (fun j => w j * f (pick j)) = mean n f.
Proof.
  intros Hl Hk Hn Hrows Hlisted. set (class := fun i => cube_of k d (rows i)).
  assert (Hclass : forall i, (i < n)%nat -> (class i < k ^ d)%nat) by (intros; now apply cube_of_spec, Hrows).
  set (feature := fun (pair : (point -> R) * nat) i => indicator (class i) (snd pair) * fst pair (rows i)).
  destruct (rule_for_features n (map feature (list_prod monomials (seq 0 (k ^ d)))) Hn)
    as (K & pick & w & HK & Hrule & Hsums).
  rewrite map_length, prod_length, seq_length in HK. exists K, pick, w.
  assert (Hkept : forall c s, (c < k ^ d)%nat -> (order d s < l)%nat ->
    sum K (fun j => w j * feature (monomial d s, c) (pick j)) = mean n (feature (monomial d s, c))).
  { intros c s Hc Hs. apply Hsums, in_map, in_prod; [auto | apply in_seq; lia]. }
  split; [split; [easy |] | now split].
  transitivity (sum (k ^ d) (fun c => mean n (feature (monomial d none, c)))).
  - change (sum K w) with (sum K (fun j => w j)).
    rewrite <- (sum_by_class (k ^ d) K (fun j => class (pick j)) (fun j _ => w j)) by (intros; now apply Hclass, Hrule).
    apply sum_ext. intros c Hc. rewrite <- Hkept by (rewrite ?order_none; lia).
    apply sum_ext. intros j _. unfold feature. simpl. rewrite monomial_none. ring.
  - unfold mean, Rdiv, feature. cbn [fst snd].
    rewrite sum_scale_right, (sum_by_class (k ^ d) n class (fun i _ => monomial d none (rows i))) by easy.
    rewrite (sum_ext _ _ _ (fun i _ => monomial_none d (rows i))), sum_const. field. apply not_0_INR. lia.
Qed.

Theorem few_rows_suffice_holds : few_rows_suffice.
Proof.
  intros d l n Lh delta rows Hd Hl Hn HLh Hdelta Hrows.
  destruct (few_cubes d l Lh delta Hl HLh Hdelta) as (k & Hk & Hcubes & Hremainder).
  destruct (few_monomials d l Hd Hl) as (monomials & Hlisted & Hmonomials).
  destruct (cubewise_rule d l k n rows monomials Hl Hk Hn Hrows Hlisted) as (K & pick & w & Hrule & HK & Hkept).
  exists K, pick, w. split; [easy | split].
  - apply Rle_trans with (1 := le_INR _ _ HK). unfold moment_points. rewrite mult_INR, pow_INR, Rpow_mult_distr.
    apply Rmult_le_compat; auto using pow_le, pow_incr, pos_INR.
  - intros g Hg. destruct (rule_as_signed_weights n K pick w Hn Hrule) as (signed & Hsize & Hsigned).
    rewrite <- (Hsigned (fun i => g none (rows i))). eapply Rle_trans; [apply (cubewise_bound d l k n Lh); try easy |].
    + intros c s Hc Hs. rewrite Hsigned. now apply Rminus_diag_eq, Hkept.
    + assert (0 <= sum n (fun i => Rabs (signed i))) by (apply sum_nonneg; intros; apply Rabs_pos).
      set (remainder := _ * _ ^ l) in *. nra.
Qed.
